"""The Processing algorithms: layers to arrays, the core, and arrays to layers."""
