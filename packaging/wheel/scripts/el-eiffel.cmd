@"%~dp0el_eiffel.exe" %*
