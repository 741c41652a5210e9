mirrorlab_library(cli_studies mirrorlab::cli_remote mirrorlab::study)
target_compile_options(mirrorlab_cli_studies PRIVATE -O0)
