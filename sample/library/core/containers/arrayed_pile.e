note
	description: "A ${PILE} kept in an ${ARRAYED_LIST}, which grows as needed."
	notes: "[
		Costs, for a pile of ''n'' items:

		* `push' takes constant time on average.
		* `pop' and `top' take constant time.
	]"

class
	ARRAYED_PILE [G]

inherit
	PILE [G]

create
	make

feature {NONE} -- Initialization

	make
			-- Start with no items.
		do
			create items.make (8)
		ensure
			empty: is_empty
		end

feature -- Access

	top: G
			-- <Precursor>
		do
			Result := items.last
		end

feature -- Measurement

	count: INTEGER
		do
			Result := items.count
		end

feature -- Element change

	push (item: G)
			-- <Precursor>
		do
			items.extend (item)
		ensure then
			not_empty: not is_empty
		end

	pop
			-- <Precursor>
		do
			items.finish
			items.remove
		end

feature {NONE} -- Implementation

	items: ARRAYED_LIST [G]
			-- The items, oldest first.

end
