"""What the server itself will not do, as a code that the page puts into words."""


class Refusal(Exception):
    """`words.toml` has the sentence, under `refused.CODE`, with a place for each of the `values`."""

    def __init__(self, code: str, /, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.values = {key: str(own) for key, own in values.items()}
