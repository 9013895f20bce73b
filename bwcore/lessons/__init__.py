"""Short lessons, each with one idea and one live figure."""

from bwcore.lessons import bootstrap, bumps, flaws, game, leave_out, pilot_stages, sidelobe, tails, tradeoff
from bwcore.lessons.lesson import Lesson

LESSONS: dict[str, Lesson] = {
    module.LESSON.name: module.LESSON
    for module in (bumps, tradeoff, leave_out, sidelobe, pilot_stages, bootstrap, flaws, tails, game)
}
