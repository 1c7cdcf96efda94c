note
	description: "Prints one [$source RECEIPT]."

class
	TILL

create
	make

feature {NONE} -- Initialization

	make
		local
			receipt: RECEIPT
			price: CASH
		do
			create receipt.make
			across <<250, 1999, 75>> as cents loop
				price := cents
				receipt.charge (price)
			end
			receipt.cancel_last
			print (Heading + "%N" + receipt.text + "%N")
		end

feature {NONE} -- Constants

	Heading: STRING = "[
		<< Thank you & come again >>
	]"

end
