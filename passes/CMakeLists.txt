excc_library(excc_passes excc_ir excc_kernel excc_runtime ${Z3_LIBRARY} ${CADICAL_LIBRARY})
include(export/coq/Embed.cmake)
excc_embed(excc_passes export/html/page.css)
excc_embed(excc_passes export/html/page.js)
