function store(file) {
  try { write(file); } finally { close(file); }
}
