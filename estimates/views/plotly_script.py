"""Plotly's script, from its own wheel: compressed once, and cached under an address that names its version."""

import gzip
from functools import cache
from importlib import metadata, resources

from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.vary import vary_on_headers


@cache
def plotly_version() -> str:
    return metadata.version("plotly")


def _script() -> bytes:
    return resources.files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()


@cache
def _compressed() -> bytes:
    return gzip.compress(_script(), compresslevel=5)


@cache_control(public=True, max_age=365 * 24 * 3600, immutable=True)
@vary_on_headers("Accept-Encoding")
def plotly_script(request: HttpRequest) -> HttpResponse:
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(
            _compressed(), content_type="text/javascript; charset=utf-8", headers={"Content-Encoding": "gzip"}
        )
    return HttpResponse(_script(), content_type="text/javascript; charset=utf-8")
