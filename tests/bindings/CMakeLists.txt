# Tests of the Python package and of the web module.
