note
	description: "The prices of one sale. The last one can be taken back."

class
	RECEIPT

inherit
	ARRAYED_PILE [MONEY]
		rename
			push as charge,
			pop as cancel_last
		export
			{NONE} remove
		redefine
			charge
		end

create
	make

feature -- Access

	total: MONEY
			-- The sum of all prices.
		do
			across items as price loop
				Result := Result + price
			end
		end

	text: STRING
			-- One price a line, then the `total'.
		do
			create Result.make_empty
			⟳ price: items ¦ Result.append (price.out + "%N") ⟲
			Result.append ("Total: " + total.out)
		end

feature -- Element change

	charge (price: MONEY)
			-- <Precursor>
			-- A `price' below {MONEY}.zero is a refund.
		require else
			free_gift: price = {MONEY}.zero
		do
			Precursor (price)
		ensure then
			added_up: total = old total + price
		end

end
