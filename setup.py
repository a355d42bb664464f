"""Compiles the search kernels. Everything else is declared in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNELS = [
    Extension(f"fairseat_server.engine.kernels.{source.stem}", [source.as_posix()])
    for source in sorted(Path("server/fairseat_server/engine/kernels").glob("*.pyx"))
]
DIRECTIVES = {"boundscheck": False, "wraparound": False, "initializedcheck": False}

setup(ext_modules=cythonize(KERNELS, include_path=["server"], compiler_directives=DIRECTIVES))
