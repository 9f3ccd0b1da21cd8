"""The base classes of what the library returns and of what users write."""

from pydantic import BaseModel, ConfigDict


class Result(BaseModel):
    """A typed answer. Its JSON is what the command prints; infinity ("never") becomes null."""

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="null", defer_build=True)

    def to_json(self) -> str:
        return self.model_dump_json(indent=2)


class Estimate(Result):
    """A value with its bounds. A bound that is infinite, or cannot be known, is null in JSON."""

    value: float
    lower: float
    upper: float


class Strict(BaseModel):
    """Something that a user writes: an unknown key or a number that is not finite is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
