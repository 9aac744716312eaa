"""Ways to spoil a file: by its bytes, its tokens, its lines or its structure."""

import copy
import json
import re
from io import BytesIO
from zipfile import ZipFile

NUMBERS = [
    *(0, 1, 2, 3, 7, -1, 255, 2000, 10**6, 10**9, 10**12, 2**31, 2**63, 2**64, 10**100, 10**400),
    *(0.0, -0.0, 0.1, 0.5, 1 / 3, 2.0, 1e-9, 5e-324, 1e-300, 1e15, 1e99, 1e308),
    *(float("inf"), float("-inf"), float("nan")),
]
TEXTS = [
    *("", " ", "-", "#1", "a#2", "=1+1", "</script>", "{0}", "%s", "\\", "x" * 5000, "\0", "\x1b"),
    *("\ud800", "\uffff", "\u2028", "\u00b2", "\u0663", "\u0130", "\U0001f6a7", "a\nb", "'", '"'),
    *("0001-01-01", "9999-12-31", "9999-12-31T23:59:59", "9999-12-31 24:00", "2027-02-30"),
    *("2027-03-01T08:00:00+14:00", "31/12/99", "5 Mar 2027", "25:61", "2958466", "PT8H0M0S"),
    *("1e999999999", "1e-999999999", "9" * 5000, "1,5", "1.000,5", "1/0", "1_0", "0x10", "50%"),
    *("1 to 2", "2 to 1", "1-2-3", "0 x Crane", "2 x", "(from 1 to 0)", "up to 0: 1", "1; 1"),
    *("null", "true", "yes", "total", "unlimited", "workspace", "depot", "duplicate name"),
    *("any", "gate", "last use", "last use to first use", "a: 1; A: 2", "a:", "limits.", "0,0 1,1"),
]
MARKS = [*"[]{}<>()\"',;:|\t\n\r&#*%", "\ufeff", "&a;", "&#0;", "<![CDATA[", "%T", "%F", "%R", "%E"]
VALUES = [*NUMBERS, *TEXTS, None, True, False, [], {}, [[]], [None], [[1, 2]], {"name": []}]

_TOKEN = re.compile(r"\d{4}-\d\d-\d\d(?:[T ][\d:]+)?|\d+(?:\.\d+)?|\w+(?: \w+)?|.", re.DOTALL)
_VALUE = re.compile(r"(?<=>)[^<>\n]+(?=<)|(?<==\")[^\"]*|(?<=[\t,])[^\t,\n<>]*")


def spoil(name, data, random):
    """One change to a file, of a kind that suits its name."""
    if random.random() < 0.15:
        return _bytes(data, random)
    try:
        if name.endswith(".xlsx"):
            return _member(data, random)
        if name.endswith(".json") and random.random() < 0.8:
            return json.dumps(spoil_tree(json.loads(data), random), indent=1).encode()
    except Exception:  # An earlier change has left no structure to go by.
        return _bytes(data, random)
    text = random.choice([_token, _token, _value, _value, _line])(data.decode("latin-1"), random)
    return text.encode("latin-1")


def spoil_tree(tree, random, values=VALUES, numbers=NUMBERS):
    """Nested lists and dicts with one item replaced, removed, repeated or renamed."""
    root = [copy.deepcopy(tree)]
    slots = list(_slots(root))
    parent, key = random.choice(slots)
    donor, donor_key = random.choice(slots)
    old, action = parent[key], random.randrange(9)
    if action == 0 and parent is not root:
        del parent[key]
    elif action == 1 and isinstance(parent, list):
        parent.insert(key, copy.deepcopy(old))
    elif action == 1:
        parent[str(random.choice([donor_key, *TEXTS[:3]]))] = parent.pop(key)
    elif action in (2, 3):
        alike = [holder[at] for holder, at in slots if type(holder[at]) is type(old)]
        parent[key] = copy.deepcopy(random.choice(alike) if action == 2 else donor[donor_key])
    elif action == 8:
        # Everywhere at once, so that a changed name still matches its mentions.
        new = random.choice(TEXTS if type(old) is str else numbers)
        for holder, at in slots:
            if holder[at] == old and at not in ("version", "format"):
                holder[at] = new
    elif action < 7 and type(old) in (int, float, str):
        parent[key] = random.choice(TEXTS if type(old) is str else numbers)
    else:
        parent[key] = copy.deepcopy(random.choice(values))
    return root[0]


def _slots(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from _slots(node[key])


def _bytes(data, random):
    start = random.randrange(len(data) + 1)
    stop = start + random.choice([0, 1, 1, 4, 40, len(data)])
    if random.random() < 0.1:
        return data.decode("latin-1").encode(random.choice(["utf-16", "utf-32-be"]))[:stop]
    middle = random.choice([b"", b"\0", b"\xff" * 4, random.randbytes(1), data[start:stop] * 2])
    return data[:start] + middle + data[stop:]


def _word(random):
    word = str(random.choice(random.choice([NUMBERS, NUMBERS, TEXTS, TEXTS, MARKS])))
    if random.random() < 0.1:
        # A long run that then fails to match shows a pattern that backtracks.
        run = random.choice([*" \n1.a", word[:9], random.choice(MARKS)])
        word = random.choice(["", "1", '"']) + run * (100_000 // (len(run) or 1)) + "?"
    return word.encode("utf-8", "surrogatepass").decode("latin-1")


def _token(text, random):
    tokens = _TOKEN.findall(text) or [""]
    words = [at for at, token in enumerate(tokens) if token[:1].isalnum()]
    at = random.choice(words if words and random.random() < 0.8 else range(len(tokens)))
    other = tokens[random.choice(words or [0])]
    new = random.choice(["", other, _word(random), tokens[at] + _word(random)])
    if random.random() < 0.2 and len(new) < 10_000:
        return "".join(new if token == tokens[at] else token for token in tokens)
    tokens[at] = new
    return "".join(tokens)


def _value(text, random):
    """Replaces a whole cell, attribute or element's text, so that the syntax tends to hold."""
    if not (values := list(_VALUE.finditer(text))):
        return _token(text, random)
    start, stop = random.choice(values).span()
    return text[:start] + random.choice([_word(random), random.choice(values)[0]]) + text[stop:]


def _line(text, random):
    lines = re.split(r"(?<=\n)|(?<=</c>)|(?<=</row>)", text)
    at, other = random.randrange(len(lines)), random.choice(lines)
    lines[at : at + random.choice([0, 1, 1, 5])] = random.choice([[], [other]])
    return "".join(lines)


def _member(data, random):
    with ZipFile(BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = random.choice([name for name in members if "xl/" in name and "theme" not in name])
    members[name] = spoil(name, members[name], random)
    if random.random() < 0.05:
        del members[name]
    with ZipFile(packed := BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()
