"""Posts a quote to a running riskpipe, waits for the live values, and asks what one more trade would cost.

It is written for the starter book, and needs only Python's standard library:

    python3 what_if.py http://127.0.0.1:5080

The quote is stored, so use a service that holds no real book. If the service has keys, put one in RISKPIPE_KEY.
"""

import argparse
import json
import os
import sys
import time
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

TIMEOUT_SECONDS = 120
POLL_SECONDS = 0.1


class Service:
    """A client that takes its operations, and their parameters, from the service's OpenAPI description."""

    def __init__(self, url: str, key: str | None) -> None:
        self._url = url.rstrip("/")
        self._headers = {"Content-Type": "application/json"}
        if key:
            self._headers["Authorization"] = f"Bearer {key}"
        paths = self._send("GET", "/openapi/v1.json")["paths"]
        self._operations = {
            operation["operationId"]: (method.upper(), path, operation)
            for path, methods in paths.items()
            for method, operation in methods.items()
        }

    def call(self, name: str, body: Any = None, **query: str) -> Any:
        """Calls an operation by its id, such as "get_results", and returns its JSON answer."""
        if name not in self._operations:
            sys.exit(f"This service has no '{name}'. It has: {', '.join(sorted(self._operations))}")
        method, path, operation = self._operations[name]
        known = {parameter["name"] for parameter in operation.get("parameters", []) if parameter["in"] == "query"}
        if unknown := query.keys() - known:
            sys.exit(f"'{name}' has no parameter {', '.join(sorted(unknown))}. It has: {', '.join(sorted(known))}")
        return self._send(method, f"{path}?{urlencode(query)}", body)

    def wait_for(self, sequence: int) -> None:
        """Returns once the live values reflect the batch with this number."""
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while self.call("get_status")["valued_sequence"] < sequence:
            if time.monotonic() > deadline:
                sys.exit(f"Batch {sequence} was not valued within {TIMEOUT_SECONDS} s.")
            time.sleep(POLL_SECONDS)

    def _send(self, method: str, path: str, body: Any = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        try:
            with urlopen(Request(self._url + path, data, self._headers, method=method), timeout=TIMEOUT_SECONDS) as answer:
                return json.load(answer)
        except HTTPError as error:
            sys.exit(f"{method} {path} answered {error.code}: {error.read().decode()}")
        except URLError as error:
            sys.exit(f"{self._url} cannot be reached: {error.reason}")


def print_table(title: str, rows: list[dict[str, Any]], labels: list[str], amounts: list[str]) -> None:
    """Prints each row with its status, and with the reason if that is not ok."""
    print(f"\n{title}")
    print(*(f"{label:<10}" for label in labels), *(f"{amount:>10}" for amount in amounts), " status")
    for row in rows:
        figures = ("" if row[amount] is None else f"{row[amount]:,.0f}" for amount in amounts)
        status = "ok" if row["status"] == "ok" else f"{row['status']}: {row['reason']}"
        print(*(f"{row[label]:<10}" for label in labels), *(f"{figure:>10}" for figure in figures), f" {status}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("url", nargs="?", default="http://127.0.0.1:5080")
    service = Service(parser.parse_args().url, os.environ.get("RISKPIPE_KEY"))

    date = service.call("get_status")["business_date"]
    if date is None:
        sys.exit("The service has no quotes yet. Import the starter book first.")
    quote = {"date": date, "kind": "cds_spread_bp", "name": "ACME", "tenor": "5Y", "value": 175}
    receipt = service.call("post_quotes", [quote])
    if receipt["rejected"]:
        sys.exit(f"The quote was rejected: {receipt['rejected'][0]['reason']}")
    service.wait_for(receipt["sequence"])

    values = service.call("get_results", scope="trade", measure="pv")
    values += service.call("get_results", scope="netting_set", measure="cva")
    print_table(f"Live, with ACME at {quote['value']} bp", values, ["id", "measure", "currency"], ["value"])

    trade = {
        "id": "NEW", "type": "cds", "name": "ACME", "side": "sell", "notional": 5_000_000, "currency": "USD",
        "trade_date": date, "maturity": "2030-06-20", "coupon_bp": 100, "netting_set": "NS-DEALER",
    }
    changes = [row for row in service.call("post_what_if", [trade]) if row["measure"] in ("pv", "cva", "dva", "xva")]
    print_table("If we sold 5 million of protection on ACME", changes, ["measure", "currency"], ["before", "after", "change"])


if __name__ == "__main__":
    main()
