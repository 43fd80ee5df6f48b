"""Tell the owner of a notebook copied from the first release what to do."""

from gcbook.errors import OLD_COPY

raise ImportError(OLD_COPY)
