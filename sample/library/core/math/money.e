note
	description: "An amount in whole cents. `CASH' is another name for it."

expanded class
	MONEY

inherit
	COMPARABLE
		redefine
			out
		end

create
	default_create, make

convert
	make ({INTEGER})

feature {NONE} -- Initialization

	make (amount: INTEGER)
			-- Be worth `amount' cents.
		do
			cents := amount
		ensure
			cents_set: cents = amount
		end

feature -- Access

	cents: INTEGER
			-- The whole amount.

	Cents_per_unit: INTEGER = 100

	frozen zero: MONEY
			-- No money at all.
		do
		ensure
			class
		end

feature -- Comparison

	is_less alias "<" (other: like Current): BOOLEAN
			-- Is this worth less than `other'?
		do
			Result := cents < other.cents
		end

feature -- Arithmetic

	plus alias "+", added (other: MONEY): MONEY
			-- The sum of this and `other'.
		do
			create Result.make (cents + other.cents)
		ensure
			sum: Result.cents = cents + other.cents
		end

feature -- Output

	out: STRING
			-- As in "12.05".
		local
			fraction: STRING
		do
			fraction := (cents.abs \\ Cents_per_unit + Cents_per_unit).out
			Result := (cents.abs // Cents_per_unit).out + "." + fraction.tail (2)
			if cents < 0 then
				Result.prepend_character ('-')
			end
		end

end
