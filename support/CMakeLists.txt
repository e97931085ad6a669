# The static LLVMSupport starts ten times faster than the shared libLLVM.
excc_library(excc_support LLVMSupport Threads::Threads)
target_include_directories(excc_support SYSTEM PUBLIC $<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>)
