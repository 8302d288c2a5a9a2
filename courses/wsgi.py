import gc
import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "courses.settings")

application = get_wsgi_application()
gc.freeze()  # or each full garbage collection walks all loaded code, and every request waits
