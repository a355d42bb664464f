"""Compiles the search kernels. Everything else is declared in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Python's own flags ask for debug symbols, which slow the build and swell the wheel.
FLAGS = ["-g0"] if os.name == "posix" else []
KERNELS = [
    Extension(
        f"fairseat_server.engine.kernels.{source.stem}",
        [source.as_posix()],
        extra_compile_args=FLAGS,
    )
    for source in sorted(Path("server/fairseat_server/engine/kernels").glob("*.pyx"))
]
DIRECTIVES = {"boundscheck": False, "wraparound": False, "initializedcheck": False}

setup(
    ext_modules=cythonize(KERNELS, include_path=["server"], compiler_directives=DIRECTIVES),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
