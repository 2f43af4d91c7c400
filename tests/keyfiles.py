"""Making keys for the tests of audits, and reading their reports."""

import base64

from asn1crypto import core, pem

PUBLIC = ["RSA modulus n"]
PRIVATE = [*PUBLIC, "RSA prime p", "RSA prime q"]


def integers(label, *numbers):
    return pem.armor(label, core.SequenceOf(numbers, spec=core.Integer).dump())


def problems(report):
    assert not report.errors
    return "; ".join(problem for row in report.rows for problem in row.problems)


def jwk(key, names):
    members = {"n": "modulus", "e": "public_exponent", "d": "private_exponent", "p": "prime1"}
    members |= {"q": "prime2", "dp": "exponent1", "dq": "exponent2", "qi": "coefficient"}
    encoded = {
        name: base64.urlsafe_b64encode(key[members[name]].to_bytes(130).lstrip(b"\0"))
        for name in names.split()
    }
    return {"kty": "RSA"} | {name: text.decode().rstrip("=") for name, text in encoded.items()}
