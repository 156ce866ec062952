"""What an instructor's copy of an assignment calls when it is marked."""

from .presentation.course.marking import Marker

__all__ = ["Marker"]
