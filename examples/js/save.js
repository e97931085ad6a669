function save(path, text) {
  const file = open(path);
  try {
    if (!isWritable(file)) return false;
    write(file, text);
  } catch (error) {
    report(error);
  } finally {
    close(file);
  }
  return true;
}
