"""gunicorn's settings: `gunicorn --config python:courses.operations.web_server`."""

from courses.config import environment, logs
from courses.operations.probe import DEFAULT_BIND

wsgi_app = "courses.wsgi"
bind = environment.text("BIND", DEFAULT_BIND)
workers = environment.number("WEB_PROCESSES", 2)
threads = 4
preload_app = True  # bad settings stop the server at once
keepalive = 75  # longer than proxies keep an idle connection, or they send on one that has just closed
graceful_timeout = 20
forwarded_allow_ips = ""  # PARSEGRADE_PROXIES alone decides whether forwarded headers count
control_socket_disable = True
logconfig_dict = logs.configuration()
