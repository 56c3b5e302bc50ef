"""A real SMTP server, aiosmtpd, on loopback: relay.py PORT none|starttls|implicit [CERT KEY].

Prints its port, then a JSON line for each mail as Python's own parser reads it. With TLS it wants
the login "user" and "pass word". It refuses recipients named "gone", and "busy" ones once.
"""

import asyncio
import email
import email.policy
import json
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult


class Handler:
    put_off = set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("gone"):
            return f"550 <{address}>: no such user"
        if address.startswith("busy") and address not in self.put_off:
            self.put_off.add(address)
            return "451 try again later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        fields = {name.lower(): str(value) for name, value in mail.items()}
        fields["envelope"] = " ".join(envelope.rcpt_tos)
        fields["authenticated"] = bool(session.authenticated)
        fields["text"] = mail.get_body(("plain",)).get_content()
        fields["html"] = mail.get_body(("html",)).get_content()
        print(json.dumps(fields), flush=True)
        return "250 OK"


def check_login(server, session, envelope, mechanism, given):
    return AuthResult(success=tuple(given) == (b"user", b"pass word"), handled=False)


async def main(port, mode, *certificate):
    context = None
    if certificate:
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(*certificate)
    upgrade = context if mode == "starttls" else None
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(
            Handler(),
            hostname="localhost",
            tls_context=upgrade,
            require_starttls=bool(upgrade),
            authenticator=check_login,
            auth_require_tls=mode != "implicit",
        ),
        "127.0.0.1",
        int(port),
        ssl=context if mode == "implicit" else None,
    )
    print(json.dumps({"port": server.sockets[0].getsockname()[1]}), flush=True)
    await server.serve_forever()


asyncio.run(main(*sys.argv[1:]))
