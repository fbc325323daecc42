"""Takes a contact, a domain and a host through their lives with pyepp.

Usage: SSL_CERT_FILE=certificate.pem python with_pyepp.py PORT
"""

import sys
from typing import Any

from pyepp import EppCommunicator, EppResultData
from pyepp.contact import AddressData, Contact, ContactData, PostalInfoData
from pyepp.domain import Domain, DomainData, DSRecordData
from pyepp.host import Host, HostData, IPAddressData

DOMAIN = "pyepp.example"
HOST = "ns.pyepp.example"


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise AssertionError(f"found {found!r}, wanted {wanted!r}")


def data(result: EppResultData, code: int = 1000) -> Any:
    """The reply's data, if it has this code."""
    if int(result.code) != code:
        raise AssertionError(f"wanted {code}, found {result.raw_response!r}")
    return result.result_data


def contacts(epp: EppCommunicator) -> None:
    contact = Contact(epp)
    expect(data(contact.check(["pyepp"]))["pyepp"]["avail"], True)
    postal = PostalInfoData("Front Desk", address=AddressData("1 Main Street", "Tromsø", "NO"))
    for name in ("pyepp", "pyepp-owner"):
        data(contact.create(ContactData(name, "desk@one.example", postal, password="2fooBAR")))
    data(contact.update(ContactData("pyepp", email="new@one.example")))
    info = data(contact.info("pyepp"))
    expect((info.email, info.postal_info.address.city), ("new@one.example", "Tromsø"))
    data(contact.delete("pyepp"))


def domains(epp: EppCommunicator) -> None:
    domain, host = Domain(epp), Host(epp)
    expect(data(domain.check([DOMAIN]))[DOMAIN]["avail"], True)
    ds = DSRecordData(key_tag=1, algorithm=13, digest_type=2, digest="ABCD")
    create = DomainData(DOMAIN, period=2, registrant="pyepp-owner", password="2fooBAR", dns_sec=[ds])
    data(domain.create(create))
    expect(data(domain.check([DOMAIN]))[DOMAIN]["avail"], False)
    data(domain.create(create), 2302)

    expect(data(host.check([HOST]))[HOST]["avail"], True)
    data(host.create(HostData(HOST, [IPAddressData("192.0.2.1", "v4")])))
    data(host.update(HOST, add_ip_address=[IPAddressData("2001:db8::1", "v6")]))
    expect([address.ip for address in data(host.info(HOST)).address], ["v4", "v6"])

    # In one update, pyepp would put the status before the name servers, against the schema's order.
    data(domain.update(DOMAIN, add_hosts=[HOST]))
    data(domain.update(DOMAIN, add_statuses=[("clientHold", "Unpaid")]))
    info = data(domain.info(DOMAIN))
    expect((info.host, info.status, info.registrant), ([HOST], ["clientHold"], "pyepp-owner"))
    expect(info.dns_sec[0].digest, "ABCD")

    data(domain.update(DOMAIN, remove_hosts=[HOST]))
    data(host.delete(HOST))
    data(domain.delete(DOMAIN), 1001)
    expect(data(domain.info(DOMAIN)).status, ["pendingDelete"])


def main(port: str) -> None:
    epp = EppCommunicator("127.0.0.1", port)
    epp.connect()
    data(epp.login("ClientX", "foo-BAR2"))
    contacts(epp)
    domains(epp)
    data(epp.logout(), 1500)
    print("pyepp: login, check, create, info, update and delete passed")


if __name__ == "__main__":
    main(sys.argv[1])
