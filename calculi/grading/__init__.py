"""Grading a class: finding the submissions, marking each within a time limit, and the grade book."""

from calculi.grading.batch import grade_all, grade_sheet
from calculi.grading.class_list import read_class
from calculi.grading.grade import Grade
from calculi.grading.gradebook import write_csv
from calculi.grading.result import Result
from calculi.grading.roster import Roster
from calculi.grading.submissions import Submission, open_submissions
from calculi.grading.summary import Summary, summarize

__all__ = [
    "Grade",
    "Result",
    "Roster",
    "Submission",
    "Summary",
    "grade_all",
    "grade_sheet",
    "open_submissions",
    "read_class",
    "summarize",
    "write_csv",
]
