if (await $isScript(import.meta.url)) $print(show);
