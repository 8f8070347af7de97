"""Views parse a request, call a service and render. Those that edit are marked with `editing`."""
