note
	description: "[
		A container that gives back its items in the **reverse** of the order in which they came.
		Only the `top' item can be seen or removed.
	]"
	descendants: "See end of class"

deferred class
	PILE [G]

feature -- Access

	top: G
			-- The item that was added last.
		require
			not_empty: not is_empty
		deferred
		end

feature -- Measurement

	count: INTEGER
			-- Number of items.
		deferred
		end

feature -- Status report

	is_empty: BOOLEAN
			-- Are there no items?
		do
			Result := count = 0
		ensure
			definition: Result = (count = 0)
		end

	is_full: BOOLEAN
			-- Is there no room for another item?
		do
		end

feature -- Element change

	push (item: G)
			-- Make `item' the new `top'.
		require
			has_room: not is_full
		deferred
		ensure
			on_top: top = item
			one_more: count = old count + 1
		end

	pop
			-- Remove `top'.
		require
			not_empty: not is_empty
		deferred
		ensure
			one_fewer: count = old count - 1
		end

	remove
			-- Remove `top'.
		obsolete
			"Use `pop'."
		do
			pop
		end

invariant
	count_not_negative: count >= 0

note
	descendants: "[
			PILE*
				${ARRAYED_PILE}
					${BOUNDED_PILE}
					${RECEIPT}
	]"
end
