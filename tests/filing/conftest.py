from tests.intake.conftest import shared_answers  # noqa: F401
