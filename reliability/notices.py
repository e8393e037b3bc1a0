"""What the engines warn of. Each warning is an English sentence that also carries its code and its values."""

SENTENCES = {
    "invalid_samples": "{invalid} of {evaluations} samples could not be computed. They are counted as failures.",
    "no_failure": "No sample failed. That shows only that Pf is below {bound:.2g}, not that it is 0.",
    "no_weighted_failure": "Importance sampling saw no failure, so it says nothing about Pf.",
    "dominated": "A few samples carry most of the weight, so this Pf and its interval may be too low.",
    "budget_before_precision": (
        "The budget of {budget} evaluations ran out with Pf known only to about {cov:.0%}. Rely on its interval."
    ),
    "budget_before_failure": "The budget of {budget} evaluations ran out before any failure was found.",
    "form_not_run": "FORM was not run: too many variables for the budget.",
    "form_without_median": "FORM has no result: the median case could not be computed.",
    "form_unconverged": "FORM did not converge on the nearest failure. Use the sampled Pf.",
    "form_never_fails": "FORM found no values that fail, however unlikely. The limit state may never fail.",
    "form_always_fails": "FORM found no values that are safe, however unlikely. The limit state may always fail.",
    "form_disagrees": (
        "FORM gives Pf {form:.2g} and sampling gives {sampled:.2g}. "
        "The limit state is curved or has several branches, so trust the sampled value."
    ),
}


class Notice(str):
    """A sentence that a program can word anew from its `code` and `values`."""

    code: str
    values: dict[str, float]


def notice(code: str, **values: float) -> Notice:
    made = Notice(SENTENCES[code].format(**values))
    made.code, made.values = code, values
    return made
