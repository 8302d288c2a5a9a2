FROM python:3.11-slim-bookworm AS build
WORKDIR /source
RUN python -m venv /opt/parsegrade/venv
ENV PATH=/opt/parsegrade/venv/bin:$PATH
COPY requirements/image.txt requirements/
RUN pip install --no-cache-dir --no-deps --require-hashes --requirement requirements/image.txt
COPY pyproject.toml README.md LICENSE ./
COPY grader grader
COPY courses courses
RUN pip install --no-cache-dir --no-deps --no-build-isolation .
RUN PARSEGRADE_DATA=/source/data PARSEGRADE_STATIC=/opt/parsegrade/static parsegrade manage collectstatic --no-input

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home parsegrade
COPY --from=build /opt/parsegrade /opt/parsegrade
ENV PATH=/opt/parsegrade/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    PARSEGRADE_PRODUCTION=1 \
    PARSEGRADE_STATIC=/opt/parsegrade/static \
    PARSEGRADE_BIND=0.0.0.0:8000
USER 10001
WORKDIR /home/parsegrade
EXPOSE 8000
CMD ["gunicorn", "--config", "python:courses.operations.web_server"]
