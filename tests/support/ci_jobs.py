"""Prints, as a shell script, the steps of every job in a GitHub workflow or GitLab pipeline that `gaugerig init` wrote.

After each job, the script prints the JUnit file that the job publishes.
"""
import re
import shlex
import sys

import yaml


def github(workflow):
    for job in workflow["jobs"].values():
        for row in job["strategy"]["matrix"]["include"]:
            steps = [re.sub(r"\$\{\{ matrix\.(\w+) \}\}", lambda match, row=row: row[match[1]], step["run"])
                     for step in job["steps"] if "run" in step]
            upload = next(step for step in job["steps"] if "upload-artifact" in step.get("uses", ""))
            yield workflow["env"], steps, upload["with"]["path"].split()[0]


def gitlab(pipeline):
    for own in (job for name, job in pipeline.items() if not name.startswith(".")):
        job = {**pipeline[own["extends"]], **own}
        total = job.get("parallel", 1)
        for index in range(1, total + 1):
            variables = {**job["variables"], "CI_NODE_INDEX": index, "CI_NODE_TOTAL": total}
            yield variables, job["before_script"] + job["script"], job["artifacts"]["reports"]["junit"]


with open(sys.argv[1], encoding="utf-8") as file:
    document = yaml.safe_load(file)
print("set -e")
for variables, steps, junit in (github if "jobs" in document else gitlab)(document):
    print("rm -rf build")
    for name, value in variables.items():
        print(f"export {name}={shlex.quote(str(value))}")
    print(*steps, f"xmllint --noout {junit}", f"cat {junit}", sep="\n")
