"""The everyday words that the engine's declarations hold."""

from fairseat_server import engine

MEASURES = engine.MEASURES
QUESTIONS = {
    axiom.id: (axiom.question, axiom.description)
    for axiom in engine.catalogue().axioms
    if axiom.question and axiom.description
}
