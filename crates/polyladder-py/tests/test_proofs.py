"""Stored proofs, and proofs that are interrupted."""

import json
from pathlib import Path

import polyladder as pl
import pytest

FIXTURES = Path(__file__).parents[3] / "fixtures"
EASY = "Li(2, 1/4) = 2*Li(2, 1/2) + 2*Li(2, -1/2)"
# Its search takes far longer than the test.
HARD = pl.prove((FIXTURES / "ladders/dilog630.json").read_text(), 0).proofs[0].equation


def test_stored_proofs_are_checked_and_kept() -> None:
    stored = json.loads((FIXTURES / "formats/proof-1.json").read_text())
    proofs = pl.prove(stored)
    assert proofs.proved and json.loads(proofs.json()) == stored

    stored["proofs"][1]["five_term"][0][0] = "1001"
    with pytest.raises(ValueError, match="equation 2: the stored certificate is not accepted"):
        pl.prove(stored)
    assert pl.verify(stored).proved_equations == [0, 2, 3, 4, 5, 6, 7]

    stored["proofs"][1]["status"] = "open"
    assert pl.prove(stored).proved


def test_an_interrupt_has_the_proofs_that_are_done() -> None:
    def interrupt(line: str) -> None:
        if "1 of 2 settled" in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        pl.prove(f"{EASY}\n{HARD}", progress=interrupt)
    proofs = vars(caught.value)["proofs"]
    assert [proof.status for proof in proofs.proofs] == ["proved", "open"]
    assert pl.verify(proofs).proved_equations == [0]


def test_a_climb_of_higher_order_is_proved() -> None:
    proofs = pl.prove(pl.climb("x - 2", order=4))
    assert proofs.proved and pl.verify(proofs).proved
    assert {proof.method for proof in proofs.proofs} == {"functional-equations"}
    assert "Lemma B" in proofs.document


def test_an_equation_with_no_method_has_a_reason() -> None:
    product, easy = pl.prove(f"Li(2, 1/2)^2 = (pi^2/12 - log(2)^2/2)^2\n{EASY}").proofs
    assert product.status == "open" and "two polylogarithms" in str(product.reason)
    assert easy.reason is None


def test_a_false_equation_names_the_convention_that_it_holds_with():
    equation = "L(1/5) + L(4/5) = 1"
    verdict = pl.verify(equation)
    assert not verdict and verdict.holds_with == "normalised"
    certificate = pl.prove(equation).proofs[0]
    assert (certificate.status, certificate.holds_with) == ("false", "normalised")
    assert pl.verify("L(1/5) + L(4/5) = 2").holds_with is None
