"""Whole public libraries: certified values, and CPU times beside a peer's. They fill the pages of docs/libraries."""
