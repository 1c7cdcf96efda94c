pyxis-doc:
	version = 1.0; encoding = "UTF-8"

# A config in Eiffel-View's format, for doc-config/config.pyx. Indent with tabs.
# el_eiffel.yaml is the format for a new site, and has more keys.

publish-repository:
	# root_dir starts at this file, and output_dir at the working directory.
	name = "My library"; root_dir = ".."; output_dir = "site"
	# web_address = "https://docs.example.org"; github_url = "https://github.com/example/lib"

	include-notes:
		note:
			"description"
			"notes"

	ecf-list:
		ecf:
			"library/my_library.ecf"
