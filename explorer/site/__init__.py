"""The explorer as static files. Its Python runs in the browser, under Pyodide."""
