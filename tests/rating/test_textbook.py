"""The three manuals of Werner and Modlin's chapter 2, against the premiums that it prints."""

from decimal import Decimal

from filing_gen.rating.reading import read_manual
from filing_gen.rating.worksheet import Risk, rate_policy
from filing_gen.rating.worksheet_text import worksheet_text
from tests.support.manuals import TEXTBOOK


def risk(headings, cells):
    return Risk(dict(zip(headings.split(","), cells.split(","), strict=True)))


def rated(name, *risks):
    manual = read_manual(TEXTBOOK / name)
    assert not manual.warnings
    return rate_policy(manual, risks)


def test_homeowners():
    home = risk(
        "Coverage A,Territory,Construction,Protection class,Tier,Deductible,New home,Claims free,Multi-policy,"
        "Jewelry limit,Liability limit",
        "215000,4,frame,7,C,1000,yes,yes,no,5000,300000",
    )
    worksheet = rated("homeowners", home)
    assert worksheet.premium.value == 501
    assert "× 1.15 657.80 Protection class 7, Construction Frame" in " ".join(worksheet_text(worksheet).split())


def test_nurses():
    nurse = risk(
        "Employment,Specialty,Hours,Territory,Claims free,Education,Procedure,Workplace,Limit,Deductible,"
        "Claims-made year,Nurses,Others' premium",
        "Employed,Psychiatric,15,3,No,0,25%,25%,1000/3000,1000,1,5,6500",
    )
    worksheet = rated("nurses", nurse)
    assert (worksheet.rows[0].premium.value, worksheet.premium.value) == (282, 6782)


def test_workers_compensation():
    headings = "Class,Payroll,Schedule,Drug screening,Assistance,Return to work"
    payrolls = {8810: 35000, 8825: 75000, 8824: 100000, 8826: 25000}
    rows = [risk(headings, f"{code},{payroll},-17.5%,Y,N,N") for code, payroll in payrolls.items()]
    worksheet = rated("workers_compensation", *rows)
    assert (worksheet.total.value, worksheet.premium.value) == (Decimal("7186.50"), 5782)
