"""What a run shows: a progress bar while it works, and a summary at the end.

It is a handler of the events that Snakemake defines for logger plugins. A plugin proper would have to be installed
before the profile could name it, and a checkout runs without being installed. The full output stays in Snakemake's
own log file.
"""

from __future__ import annotations

import logging
import sys
import threading
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

from snakemake_interface_logger_plugins.common import LogEvent

from hyperstokes.progress import duration
from hyperstokes.workflow import summary
from hyperstokes.workflow.settings import terminal_handlers

if TYPE_CHECKING:
    from hyperstokes.workflow.project import Project

LONG_SECONDS = 10
OWN_TARGETS = ("tables", "figures", "verify")
# What Snakemake says of any failed run, whatever the cause.
ECHOES = (
    "At least one job did not complete",
    "Exiting because a job execution failed",
    "Removing output files of failed",
)
BAR = "{percentage:3.0f}%|{bar:20}| {n_fmt}/{total_fmt} jobs, {elapsed}  {desc}"


class Terminal(logging.Handler):
    def __init__(self, project: Project) -> None:
        super().__init__()
        self.project, self.settings, self.start = project, project.settings, time.monotonic()
        self.quiet, self.started, self.interrupted = False, False, False
        self.running: dict[Any, Any] = {}
        self.finished: list[Any] = []
        self.failed: list[tuple[str, list[str]]] = []
        self.errors: list[str] = []
        self.bar: Any = None
        self.ended = threading.Event()

    def attach(self, logger: logging.Logger) -> None:
        for handler in terminal_handlers(logger):
            self.quiet = not self.settings.wants_details
            handler.addFilter(self.passes)
        logger.addHandler(self)

    def passes(self, record: logging.LogRecord) -> bool:
        """Commands that run no job, such as --list-rules or --report, keep Snakemake's output."""
        self.started |= getattr(record, "event", None) == LogEvent.WORKFLOW_STARTED
        return not (self.started and self.quiet)

    def emit(self, record: Any) -> None:
        event, text = getattr(record, "event", None), str(record.msg or "")
        self.started |= event == LogEvent.WORKFLOW_STARTED
        if event == LogEvent.RUN_INFO and getattr(record, "stats", None):
            self.open_bar(record.stats.get("total", 0))
        elif event == LogEvent.JOB_INFO:
            self.job_started(record)
        elif event == LogEvent.JOB_FINISHED:
            self.finished += filter(None, [self.running.pop(record.job_id, None)])
        elif event == LogEvent.PROGRESS and self.bar is not None:
            self.bar.update(record.done - self.bar.n)
        elif event == LogEvent.JOB_ERROR:
            self.failed.append((self.name_of(record.rule_name, record.output), list(record.log)))
        elif event == LogEvent.GROUP_ERROR:
            logs = [
                (self.name_of(job["rule_name"], job["output"]), log)
                for job in record.job_error_info
                for log in job["log"]
            ]
            guilty = [(rule, [log]) for rule, log in logs if "\nerror: " in f"\n{_text_of(log)}"]
            self.failed += guilty or [("a group of jobs", [*record.aux_logs] or [log for _, log in logs[:1]])]
        elif text.startswith("Terminating processes on user request"):
            self.interrupted = True
        elif record.levelno >= logging.ERROR and not any(echo in text for echo in ECHOES):
            self.errors.append(text.strip())
        elif record.levelno == logging.WARNING and self.started and self.quiet and not self.interrupted:
            self.say(text)

    def name_of(self, rule: str, outputs: list[str]) -> str:
        blocks = (request.block for request in self.project.asked.values() if request.table in outputs)
        return f"{rule}, for {block}" if (block := next(blocks, None)) else rule

    def job_started(self, job: Any) -> None:
        self.running[job.jobid] = job
        if job.rule_msg:  # it prints its result
            self.close_bar()
        for request in self.project.asked.values():
            seconds = request.resolved.get("seconds", 0)
            if seconds >= LONG_SECONDS and request.table in job.output and not request.is_side_table:
                self.say(
                    f"{request.block} is a long job, of about {duration(seconds)}; {job.log[0]} shows its progress"
                )

    def open_bar(self, total: int) -> None:
        if self.quiet and not self.settings.is_silent and self.bar is None and sys.stderr.isatty():
            from tqdm import tqdm

            self.bar = tqdm(total=total, bar_format=BAR, leave=False, dynamic_ncols=True)
            threading.Thread(target=self.follow, daemon=True).start()

    def follow(self) -> None:
        """Keep the bar's clock going, beside the latest word from the job that has run longest."""
        while not self.ended.wait(0.5):
            with self.lock or threading.Lock():
                if self.bar is not None and (job := next(iter(self.running.values()), None)):
                    last = _text_of(job.log[0]).strip().rpartition("\n")[2] if job.log else ""
                    self.bar.set_description_str(last if " left" in last or "setting up" in last else job.rule_name)

    def close_bar(self) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None

    def say(self, line: str) -> None:
        (print if self.bar is None else self.bar.write)(line, file=sys.stderr)

    def close(self) -> None:
        """Snakemake closes its handlers after everything else, also when there was nothing to do."""
        if self.started and not self.ended.is_set():
            self.ended.set()
            with self.lock or threading.Lock():
                self.close_bar()
            for line in self.last_lines():
                self.say(line)
            for thread in threading.enumerate():
                if isinstance(thread, threading.Timer):
                    thread.cancel()  # the scheduler's, which would hold up the exit for a second
        super().close()

    def last_lines(self) -> list[str]:
        if self.interrupted:
            return ["Interrupted. What was finished is kept, and the same command builds the rest."]
        project, lines = self.project, list[str]()
        outputs = [str(path) for job in self.finished for path in job.output]
        succeeded = not (self.failed or self.errors)
        if not self.settings.is_silent:
            if outputs or (self.quiet and succeeded and self.finished):
                lines += summary.built(outputs, time.monotonic() - self.start)
            elif self.quiet and succeeded:
                lines.append("Nothing to be done: everything asked for is up to date.")
            lines += summary.left_over(project.known_files()) if succeeded else []
        lines += summary.warnings(self.warnings())
        hints = [
            line
            for error in self.errors
            for line in summary.suggestion(error, [*project.targets(), *OWN_TARGETS, *project.known_files()])
        ]
        causes = [line for rule, logs in self.failed[: summary.LOG_LINES] for line in summary.failure(rule, logs)]
        return lines + (hints or causes or (self.errors if self.quiet else []))

    def warnings(self) -> list[str]:
        """Those of the figures that were asked for, with any that their jobs found."""
        asked = [request for request in self.project.asked.values() if not (request.is_side_table or request.parts)]
        lines = [f"{request.block}: {warning}" for request in asked for warning in request.resolved["warnings"]]
        logs = {str(path): job.log[0] for job in self.finished for path in job.output if job.log}
        for request in asked:
            said = _text_of(logs[request.table]).splitlines() if request.table in logs else []
            lines += [f"{request.block}: {line[9:]}" for line in said if line.startswith("warning: ")]
        return lines


def _text_of(log: str) -> str:
    try:
        return Path(log).read_text(errors="replace")
    except OSError:
        return ""
