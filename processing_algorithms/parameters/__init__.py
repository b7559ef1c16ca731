"""Every parameter, declared once for dialogs, batch columns, the command and the docs."""
