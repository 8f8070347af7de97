"""What the server's log says."""

import logging


class UnknownHost(logging.Filter):
    """Names the variable to set, in place of Django's setting and a traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        record.msg = record.getMessage().replace("ALLOWED_HOSTS", "CHILDMORT_ALLOWED_HOSTS")
        record.args, record.exc_info = (), None
        return True
