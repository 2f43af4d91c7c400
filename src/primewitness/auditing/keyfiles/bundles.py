"""PKCS#7 bundles of certificates (RFC 5652), which are told by content whatever their label."""

import re
from collections.abc import Iterator
from functools import partial

from primewitness.auditing.keyfiles.der import parse_der, reading_der
from primewitness.auditing.keyfiles.encrypted import Passphrase
from primewitness.auditing.keyfiles.material import Entry, Foreign, unreadable
from primewitness.errors import FormatError

# A SEQUENCE that starts with a content type, which is an identifier under 1.2.840.113549.1.
_CONTENT_INFO = re.compile(
    rb"\x30.{1,5}?\x06[\x09\x0b]\x2a\x86\x48\x86\xf7\x0d\x01[\x07\x09]", re.S
)


def der_entries(
    where: str, data: bytes, label: str | None, passphrase: Passphrase
) -> Iterator[Entry]:
    """An entry for each certificate of a bundle, or one for any other DER."""
    if not _CONTENT_INFO.match(data):
        yield where, partial(parse_der, data, label, passphrase)
        return
    try:
        certificates = _certificates(data)
    except FormatError as error:
        yield unreadable(where, str(error))
        return
    if not certificates:
        yield where, partial(Foreign, "a PKCS#7 bundle with no certificate")
    for number, each in enumerate(certificates, 1):
        yield f"{where}, certificate {number}", partial(parse_der, each, "CERTIFICATE", passphrase)


def _certificates(data: bytes) -> list[bytes]:
    with reading_der("cms") as cms:
        message = cms.ContentInfo.load(data, strict=True)
        if message["content_type"].dotted == "1.2.840.113549.1.7.2":  # Signed data.
            from asn1crypto.parser import emit

            signed = message["content"]
            # Each as a SEQUENCE again. `dump` would judge all the fields of some, by their length.
            certificates = [emit(0, 1, 16, each.chosen.contents) for each in signed["certificates"]]
            if certificates or not signed["encap_content_info"]["content"].contents:
                return certificates
    raise FormatError(
        "the PKCS#7 data is a message, which may hold a key, rather than a bundle of "
        "certificates: extract its content first, as with openssl cms"
    )
