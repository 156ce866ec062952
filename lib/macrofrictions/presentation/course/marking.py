"""Each student's numbers, and the marking of an answer."""

import hmac
import numbers
from pathlib import Path

from ...errors import ModelError, require_known
from .problems import PROBLEMS

VERSION = 1
SECRET = "secret.txt"
TOLERANCE = 1e-3


def read_secret(course: Path) -> bytes:
    try:
        secret = (course / SECRET).read_bytes().strip()
    except OSError as error:
        raise ModelError(
            f"Cannot read the secret in {course / SECRET}: {error.strerror}."
        ) from None
    if len(secret) < 16:
        raise ModelError(f"The secret in {course / SECRET} needs at least 16 characters.")
    return secret


def draw(label: str, secret: bytes, student: str) -> dict[str, float]:
    """Return a student's numbers. A keyed hash gives the same ones on any machine, for ever."""
    given = {}
    for name, (low, high, step) in PROBLEMS[label].ranges.items():
        digest = hmac.digest(secret, f"{label}/{student.lower()}/{name}".encode(), "sha256")
        point = int.from_bytes(digest) % (round((high - low) / step) + 1)
        given[name] = round(low + point * step, 10)
    return given


class Marker:
    """One problem for one student, as nbgrader runs it in COURSE/autograded/STUDENT/ASSIGNMENT.

    Anywhere else in the course's folder, the student is "instructor".
    """

    def __init__(self, label: str, version: int) -> None:
        if version != VERSION:
            raise ModelError(f"This assignment has version {version}. Upgrade macrofrictions.")
        require_known(label, PROBLEMS, "graded problem")
        here = Path.cwd()
        # Search from the top, so that a file that a student hands in cannot pose as the secret.
        marks = (SECRET, "nbgrader_config.py", "source")
        found = [p for p in reversed(here.parents) if all((p / m).exists() for m in marks)]
        if not found:
            raise ModelError("This is an instructor's copy. Run it inside the course's folder.")
        stage, student, *_ = (*here.relative_to(found[0]).parts, "")
        student = student if stage in ("autograded", "submitted") else "instructor"
        self._label, self._given = label, draw(label, read_secret(found[0]), student)

    @property
    def given(self) -> dict[str, float]:
        return dict(self._given)

    def check(self, answer: object) -> None:
        """Raise an AssertionError, which does not reveal the answer, unless it is right."""
        if isinstance(answer, bool) or not isinstance(answer, numbers.Real):
            raise AssertionError("Set `answer` to a single number.")
        right = float(PROBLEMS[self._label].solve(**self._given))
        if not abs(float(answer) - right) <= TOLERANCE * abs(right):
            raise AssertionError("The answer is not within 0.1% of the right one.")
