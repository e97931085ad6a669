# The static LLVMSupport starts ten times faster than the shared libLLVM.
excc_library(excc_ir LLVMSupport ${GMPXX_LIBRARY} ${GMP_LIBRARY} Threads::Threads)
target_include_directories(excc_ir SYSTEM PUBLIC $<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>)
