excc_library(excc_ir excc_support ${GMPXX_LIBRARY} ${GMP_LIBRARY})
