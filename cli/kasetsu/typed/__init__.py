"""Files that people type, as Notepad and Excel save them."""
