"""The Prepare page: the user uploads a plant's exports, and confirms what was recognised in them."""

from dataclasses import replace
from datetime import date

from fastapi import APIRouter, Request, Response
from starlette.responses import RedirectResponse

import pmbasis
from pmbasis.web.engine import TheEngine, optional
from pmbasis.web.planning import OWNER_COOKIE, Opened, keep, plan_and_show
from pmbasis.web.responses import html_response
from pmbasis.web.workspaces import Workspace

router = APIRouter(prefix="/prepare")
_MOST_TICKS = 2000


@router.post("")
async def drop(request: Request) -> Response:
    async with request.form() as form:
        files = [file for file in map(optional, form.getlist("files")) if file]
    if len({file.name for file in files}) < len(set(files)):
        raise pmbasis.InputError("Two of these files have the same name. Rename one, and choose them again.")
    key, owner = keep(request, Workspace({file.name: file for file in files}, {}, date.today().isoformat()))
    response = RedirectResponse(f"/prepare/{key}", 303)
    response.set_cookie(OWNER_COOKIE, owner, httponly=True, samesite="lax")
    return response


@router.get("/{key}")
async def show(key: str, workspace: Opened, engine: TheEngine) -> Response:
    found = await engine.run("plans", lambda: pmbasis.prepare(workspace.files.values(), knowledge=engine.knowledge))
    ticks = list({match.key: match for match in found.matches if match.key}.values())
    return html_response(
        "prepare",
        key=key,
        found=found.model_dump(),
        ticks=[own.model_dump() for own in ticks[:_MOST_TICKS]],
        more=len(ticks[_MOST_TICKS:]),
    )


@router.post("/{key}")
async def confirm(workspace: Opened, request: Request, engine: TheEngine) -> Response:
    async with request.form(max_fields=3 * _MOST_TICKS) as form:
        answers = {str(key): "" for key in set(form.getlist("shown")) - set(form.getlist("kept"))}
        answers |= {
            key.removeprefix("answer:"): str(own) for key, own in form.items() if key.startswith("answer:") and own
        }

    def confirmed() -> Workspace:
        found = pmbasis.prepare(workspace.files.values(), answers=answers, knowledge=engine.knowledge)
        if any(len(names) > 1 for names in found.files.values()):
            raise pmbasis.InputError("This page plans from one file of each kind. Put like files together in one.")
        after = dict(zip(found.arguments, found.arguments[1:], strict=False))
        return replace(
            workspace,
            files={role: workspace.files[name] for role, name in found.roles.items()},
            observed_from=after.get("--observed-from", ""),
            skip_bad_rows="--skip-bad-rows" in found.arguments,
        ).with_site_file(pmbasis.Upload("site.yaml", found.yaml.encode()), engine.knowledge)

    return await plan_and_show(request, engine, await engine.run("plans", confirmed))
