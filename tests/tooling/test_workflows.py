"""The workflows agree with .ci/run, and can be rerun. We cannot run them."""

import re

import pytest

from tooling import installer, project

JOBS = {
    name: job
    for file in ("book", "pages")
    for name, job in project.read_yaml(f".github/workflows/{file}.yml")["jobs"].items()
}


def settings(job, action):
    (step,) = (step for step in JOBS[job]["steps"] if f"/{action}@" in step.get("uses", ""))
    return step["with"]


@pytest.mark.parametrize("job", JOBS)
def test_each_job_names_its_image(job):
    assert re.fullmatch(r"ubuntu-\d\d\.04", JOBS[job]["runs-on"])


def test_the_runner_is_given_each_python_that_ci_asks_for():
    asked = re.findall(r"python_for ([\d.]+)", (project.ROOT / ".ci/run").read_text("utf-8"))
    assert asked == [installer.PINNED_FOR[0], installer.PINNED_FOR[-1]]
    assert sorted(settings("test", "setup-python")["python-version"].split()) == asked


def test_each_attempt_has_an_artifact_of_its_own_and_the_next_step_takes_that_one():
    edition, pages = (settings(job, "upload-pages-artifact") for job in ("test", "deploy"))
    assert "github.run_attempt" in edition["name"] and "github.run_attempt" in pages["name"]
    assert settings("deploy", "deploy-pages")["artifact_name"] == pages["name"]
    assert JOBS["test"]["outputs"]["artifact"] == edition["name"]
    assert "needs.test.outputs.artifact" in settings("branch", "download-artifact")["name"]
    assert edition["retention-days"] >= 30
