class KETTLE
feature
	litres: INTEGER
	fill (amount: INTEGER)
		require
			positive: amount > 0
		do
			litres := litres + amount
		end
end
