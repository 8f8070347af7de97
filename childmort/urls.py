from django.urls import include, path
from django.views.i18n import set_language

urlpatterns = [path("", include("estimates.urls")), path("language/", set_language, name="language")]
