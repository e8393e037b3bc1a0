import json
import os
import re

import pytest
from lereng.studies.app.api import Start
from lereng.studies.app.folder import Folder
from lereng.studies.app.routes import REQUEST_BYTES
from lereng.studies.app.server import Server
from lereng.studies.inputs import limits
from serving import STUDY, document, refusal

ROUTES = [("/", None), ("/main.js", None), ("/api/words", None), ("/api/home", "{}"), ("/api/upload?name=a.csv", "x")]
LAB = "c (kPa),phi,gamma\n10,30,18\n12,28,18\n"


def test_it_listens_on_this_computer_only(tmp_path):
    server = Server(Folder(tmp_path), 0, Start())
    with server.socket:
        assert server.socket.getsockname()[0] == "127.0.0.1"


def test_the_first_line_is_the_address_with_a_long_token(app):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{43}", app.address)


@pytest.mark.parametrize(("path", "body"), ROUTES)
def test_every_route_demands_the_token_or_its_cookie(app, path, body):
    with_token = f"{path}{'&' if '?' in path else '?'}token="
    refused = [
        app.request(path, body, {}),
        app.request(path, body, {"Cookie": f"lereng-{app.port}=wrong"}),
        app.request(with_token + app.token[:-1], body, {}),
        app.request(with_token + "%C3%A9", body, {}),
    ]
    assert [(own.status, own.headers["set-cookie"]) for own in refused] == [(403, None)] * 4
    assert not (app.folder / "a.csv").exists()
    assert app.request(path, body).status == app.request(with_token + app.token, body, {}).status == 200


def test_the_token_sets_a_cookie_that_scripts_and_other_sites_do_not_get(app):
    cookie = app.request(f"/?token={app.token}", headers={}).headers["set-cookie"]
    assert cookie == f"{app.cookie['Cookie']}; Path=/; HttpOnly; SameSite=Strict"


@pytest.mark.parametrize(
    "header",
    [{"Host": "example.test"}, {"Host": "127.0.0.1"}, {"Origin": "http://example.test"}, {"Origin": "null"}],
    ids=str,
)
def test_another_host_or_origin_is_refused_even_with_the_token(app, header):
    assert app.request(f"/api/home?token={app.token}", "{}", app.cookie | header).status == 403


def test_a_page_on_another_port_cannot_use_the_cookie(app):
    assert app.request("/api/home", "{}", app.cookie | {"Origin": f"http://127.0.0.1:{app.port + 1}"}).status == 403
    assert app.request("/", headers=app.cookie | {"Sec-Fetch-Site": "same-site"}).status == 403
    assert app.request("/api/home", "{}", app.cookie | {"Origin": f"http://127.0.0.1:{app.port}"}).status == 200


def test_the_page_may_load_nothing_from_elsewhere(app):
    assert app.request("/").headers["content-security-policy"].startswith("default-src 'self';")


@pytest.mark.parametrize("path", ["/../routes.py", "/%2e%2e/words.toml", "/study.toml", "/results/none/study.toml"])
def test_no_file_is_served_but_the_page_and_results(app, path):
    (app.folder / "study.toml").write_text(STUDY)
    assert app.request(path).status == 404


@pytest.mark.parametrize("name", ["../out.toml", "{around}/out.toml", "..\\out.toml", ".hidden.toml", "a\0.toml", ""])
def test_no_name_from_the_page_leads_out_of_the_folder(app, name):
    name = name.format(around=app.folder.parent)
    replies = [
        app.upload(name, STUDY),
        app.call("save", document=document(STUDY, name)),
        app.call("read", file=name),
        app.call("sketch", document=document(STUDY, name)),
        app.call("start", command="run", document=document(STUDY, name)),
        app.call("start", command="forecast", document=document(STUDY), rain={"file": name}),
    ]
    assert list(map(refusal, replies)) == ["bad_name"] * 6
    assert not (app.folder.parent / "out.toml").exists() and not any(app.folder.iterdir())
    assert refusal(app.call("draft", id=name)) == "bad_request"


LINKS = {
    "lab": lambda name: STUDY + f"[soils.other]\nlab = '{name}'",
    "lab table": lambda name: STUDY + f"[soils.other]\nlab = {{ file = '{name}' }}",
    "ground": lambda name: re.sub("ground = .*", lambda _: f"ground = '{name}'", STUDY),
    "houses": lambda name: f"houses = '{name}'\n{STUDY}",
    "roads": lambda name: f"roads = {{ file = '{name}' }}\n{STUDY}",
    "rain": lambda name: STUDY + f"[rain]\nfile = ['own.csv', '{name}']",
    "dem": lambda name: STUDY + f"[terrain]\ndem = ['{name}']",
    **{
        f"map's {key}": lambda name, key=key: STUDY + f"[terrain]\ndem = 'invented'\n{key} = {{ file = '{name}' }}"
        for key in ("area", "soil", "houses", "slides")
    },
}


@pytest.mark.parametrize("key", LINKS)
def test_a_study_cannot_name_a_file_outside_the_folder(app, key):
    (outside := app.folder.parent / "other.csv").write_text(LAB)
    (app.folder / "link.csv").symlink_to(outside)
    for name in ("../other.csv", "..\\other.csv", outside, "link.csv"):
        study = document(LINKS[key](name))
        replies = [*app.assess(document=study), app.call("start", command="map", document=study)]
        assert list(map(refusal, replies)) == ["outside"] * 2


def test_a_drag_reads_a_named_file_only_within_the_folder(app):
    for folder in (app.folder, app.folder.parent):
        (folder / "lab.csv").write_text(LAB)

    def sketch(name):
        return app.call("sketch", document=document(STUDY.replace("phi = 25", f"lab = '{name}'")))

    assert sketch("lab.csv")["fs"]["value"] > 0
    assert refusal(sketch("../lab.csv")) == "outside"


def test_a_name_that_is_no_name_does_not_hide_those_after_it(app):
    study = STUDY + '[soils.first]\nlab = "a\\nb"\n[soils.second]\nlab = "../other.csv"'
    assert list(map(refusal, app.assess(document=document(study)))) == ["bad_link"]


def test_a_link_in_the_folder_is_neither_read_nor_written_through(app):
    (outside := app.folder.parent / "theirs.toml").write_text(STUDY)
    (app.folder / "study.toml").symlink_to(outside)
    (app.folder / ".lereng-app").symlink_to(app.folder.parent, target_is_directory=True)
    before = set(os.listdir(app.folder.parent))
    replies = [
        app.call("read", file="study.toml"),
        app.call("save", document=document("format = 1")),
        app.call("keep", id="0" * 16, document=document(STUDY)),
    ]
    assert list(map(refusal, replies)) == ["outside"] * 3
    assert outside.read_text() == STUDY and set(os.listdir(app.folder.parent)) == before


def test_uploads_are_limited_in_size_and_kind(app):
    too_much = b"#" * (limits.STUDY_BYTES + 1)
    assert refusal(app.upload("large.toml", too_much)) == "too_large"
    assert refusal(app.upload("undeclared.toml", iter([too_much]))) == "too_large"
    assert [refusal(app.upload(name, "x")) for name in ("a.py", "a.html", "a.csv.exe", "a")] == ["bad_type"] * 4
    assert [path for path in app.folder.rglob("*") if path.is_file()] == []
    assert app.upload("fits.toml", too_much[1:]) == {"file": "fits.toml"}


def test_a_request_is_limited_too(app):
    reply = json.loads(app.request("/api/sketch", b" " * (REQUEST_BYTES + 1)).body)
    assert refusal(reply) == "study_too_large"


def test_an_upload_never_replaces_a_file(app):
    kept = [app.upload("lab.csv", content)["file"] for content in ("first", "second", "first")]
    assert kept == ["lab.csv", "lab-2.csv", "lab.csv"]
    assert [(app.folder / name).read_text() for name in kept] == ["first", "second", "first"]


def test_a_port_in_use_and_an_unknown_study_are_explained(app, lereng):
    assert f"Port {app.port} sedang dipakai" in lereng("app", "--port", app.port, "--lang", "id", "--no-browser").err
    ran = lereng("app", "prampelam", "--no-browser")
    assert (ran.status, ran.out) == (2, "") and 'Did you mean "prampelan"?' in ran.err
