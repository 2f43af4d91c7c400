"""The C extension. It is optional: without a compiler the package installs and runs on GMP."""

from pathlib import Path

from setuptools import Extension, setup

SOURCES = Path("src/primewitness/engines/c")

setup(
    ext_modules=[
        Extension(
            "primewitness.engines._native",
            sources=sorted(path.as_posix() for path in SOURCES.rglob("*.c")),
            depends=sorted(path.as_posix() for path in SOURCES.rglob("*.h")),
            include_dirs=[SOURCES.as_posix()],
            # Two kernels depend on exact floating-point results, whatever CFLAGS asks for.
            extra_compile_args=["-std=c11", "-O2", "-g0", "-fno-fast-math", "-fvisibility=hidden"],
            optional=True,
        )
    ]
)
