"""The Collect workflow with a real mailbox."""

from tests.github.runner import Run
from tests.intake.collecting.club import LISTENER, NOW, ORGANISER
from tests.intake.collecting.conftest import club, dovecot, smtp  # noqa: F401
from tests.intake.mail.programs import gmail
from tests.intake.mail.servers import PASSWORD
from tests.sites import qso

HEARD = "Date,Time,Band,Mode,Heard,Working\n" + "".join(
    f"2025-04-12,10:00,40m,SSB,{station},SP5ZZA\n" for station in ("SQ8ZZA", "SQ8ZZB")
)


def test_a_listener_gets_the_diploma_in_the_run_that_numbers_it(github, club):  # noqa: F811
    def collect():
        run = Run(github, "collect", "schedule", {}, NOW)
        run.context["secrets"] = {"AWARDSITE_MAIL_PASSWORD": PASSWORD, "AWARDSITE_ORGANISER": ORGANISER}
        assert run.run().green and github.server.forbidden == []
        assert not any("private.example" in job.summary + job.result.output for job in run.jobs)
        return [job.environment["GITHUB_JOB"] for job in run.jobs]

    club.site.log(qso("SP5ZZA"), qso("SP5ZZA", station="SQ8ZZB"))
    github.commit()
    club.receive(gmail(LISTENER, "voyage SWL SP9-1234", files={"heard.csv": HEARD}))
    assert collect() == ["look", "collect"]
    [request] = [letter for letter in club.smtp.letters if letter["To"] == ORGANISER]
    club.receive(gmail(ORGANISER, text="ok", reply_to=request))
    assert collect() == ["look", "collect", "publish", "diplomas"]
    [diploma] = club.smtp.letters[-1].iter_attachments()
    assert (club.smtp.letters[-1]["To"], diploma.get_content()[:5]) == (LISTENER, b"%PDF-")
    assert "SP9-1234" in (github.live / "data/voyage/diplomas.csv").read_text("utf-8")
