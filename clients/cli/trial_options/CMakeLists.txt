mirrorlab_library(cli_trial_options mirrorlab::program mirrorlab::store)
target_compile_options(mirrorlab_cli_trial_options PRIVATE -O0)
