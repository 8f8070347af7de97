"""Writes to accounts. None is ever deleted: the history names it, and a site with none would need no sign-in."""

from django.contrib.auth.models import User
from django.db import transaction

from .roles import Role, administrators, set_role


class LastAdministrator(Exception):
    """The site keeps at least one administrator who can sign in."""


@transaction.atomic
def update_account(user: User, role: str, is_active: bool) -> None:
    # Locked, so that two administrators cannot each remove the other at once.
    present = list(administrators().select_for_update().order_by("pk"))
    if present == [user] and not (is_active and role == Role.ADMINISTRATOR):
        raise LastAdministrator
    set_role(user, role)
    user.is_active = is_active
    user.save(update_fields=["is_staff", "is_superuser", "is_active"])
