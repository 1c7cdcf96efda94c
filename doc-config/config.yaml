# Publishes this project's manual and its sample repository: `cargo run --release -- publish`.
name: el_eiffel
root_dir: ..
output_dir: ../site
ecf_list:
  - sample/library/core.ecf#containers
  - sample/library/core.ecf#math
  - sample/library/receipts.pecf
  - sample/example/till/till.ecf
  - sample/test/test.ecf
guides: [docs, sample/guide]
