async function fetchUser(id) {
  try { return request(id); } catch (error) { return fallback(error); }
}
