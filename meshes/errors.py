"""The error for a ship that cannot be modelled as described."""


class ModelError(ValueError):
    """What is wrong with the model, and what the user can do about it."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}"
