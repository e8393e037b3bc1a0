"""`lereng app`: a page on this computer, and the server that answers it."""
