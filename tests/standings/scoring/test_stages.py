from site_builder.standings.scoring import stages


def test_the_tables_that_stand_in_for_skipped_steps_have_the_columns_of_those_steps(monkeypatch):
    optional, db = list(stages.ONLY_IF), stages.new_database()

    def columns():
        return {name: [row[:2] for row in db.rows(f"describe main.{name}")] for name in optional}

    standing_in = columns()
    monkeypatch.setattr(stages, "ONLY_IF", {})
    for stage in stages.STAGES:
        stages.run_stage(db, stage)
    assert standing_in == columns()
