note
	description: "An ${ARRAYED_PILE} that holds at most `capacity' items."
	warning: "${PILE}.push is not allowed once the pile `is_full'."

class
	BOUNDED_PILE [G]

inherit
	ARRAYED_PILE [G]
		rename
			make as make_unbounded
		redefine
			is_full
		end

create
	make

feature {NONE} -- Initialization

	make (most: INTEGER)
			-- Start with no items, and room for `most'.
		require
			positive: most > 0
		do
			make_unbounded
			capacity := most
		ensure
			capacity_set: capacity = most
		end

feature -- Measurement

	capacity: INTEGER
			-- The most items that fit.

feature -- Status report

	is_full: BOOLEAN
			-- <Precursor>
		do
			Result := count = capacity
		ensure then
			definition: Result = (count = capacity)
		end

invariant
	within_capacity: count <= capacity

end
