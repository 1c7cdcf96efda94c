note
	description: "Tests of each kind of ${PILE}."
	testing: "covers/{ARRAYED_PILE}"

class
	PILE_TESTS

inherit
	EQA_TEST_SET

feature -- Tests

	test_order
		note
			testing: "covers/{ARRAYED_PILE}.push", "covers/{ARRAYED_PILE}.top"
		local
			pile: ARRAYED_PILE [INTEGER]
		do
			create pile.make
			pile.push (1)
			pile.push (2)
			assert ("last in, first out", pile.top = 2)
		end

	test_capacity
		note
			testing: "covers/{BOUNDED_PILE}.is_full"
		local
			pile: BOUNDED_PILE [INTEGER]
		do
			create pile.make (1)
			pile.push (1)
			assert ("full", pile.is_full)
		end

end
