# Config for el_eiffel. Every key is optional.

# name: My library # default: the README's title
root_dir: .        # the repository; like output_dir, it starts at this file
output_dir: site

# web_address: https://docs.example.org        # adds sitemap.xml and canonical links
# github_url: https://github.com/example/lib   # default: the git remote

# Without this list, every project under root_dir is found.
# ecf_list:
#   - library/parser.ecf
#   - library/base/base.ecf#math               # one cluster as its own page
#   - { path: tool/tool.ecf, ignore: [test_common] }

# exclude: [tests/data/] # files that get no page, as in .gitignore

# remote_images: true # let READMEs and guides load badges from other hosts
# guides: [docs]     # folders of Markdown or .wiki pages; listed, their dead links fail `check`
# static_dir: static # files copied to the site as they are

# Values for the variables in ECFs. One that starts with a dot is a path from root_dir.
# variables:
#   MY_LIBRARY: ./library

# changes_since: v1.0 # publish what has changed for clients since this tag
# with_libraries: true # also publish the libraries that the projects use

# Libraries that have a site of their own, to link to.
# library_sites:
#   - { root: ../other_library, url: https://docs.example.org/other }

# theme:
#   logo: logo.svg
#   accent: "#0a6b5c"
#   extra_css: extra.css

# With this, `publish` also uploads what changed. The password comes from
# EL_EIFFEL_FTP_PASSWORD, ~/.netrc or a prompt.
# ftp_site:
#   url: ftpes://deploy@ftp.example.org/public/www
