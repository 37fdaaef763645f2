$isScript(import.meta.url).then((isScript) => isScript && $print(show));
