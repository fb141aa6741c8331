"""The ways to prove a cell wrong. Each gives a `Fault`, with words that a checker can confirm.

For a cell that is not the result that it is meant to be, `prover.py` tries the repairs,
`known_slips.py`, `inertia_terms.py`, `typed_numbers.py` and `labelled_results.py`. Where a slip
leaves no true section to compare with, `edit_first.py` takes over.

Exact results may still be at fault. They may be those of another section than was typed in
(`hidden_slips.py`), stand under the wrong label (`contradictions.py`), or fail with other sizes
(`latent.py`).
"""
