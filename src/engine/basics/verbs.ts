// What verbs mean in the names of members, which no dictionary says.
const setOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** They change what an object holds. */
export const writingVerbs = setOf(`add append assign change clear create delete drop edit erase fill insert modify move
  patch prepend push put remove rename replace save set store truncate update upsert write`);

/** They give back what an object holds. */
export const readingVerbs = setOf(`count exists fetch find get has is list load lookup peek query read search`);

/** They say how a thing is handled, and leave it to the nouns to say what the member is about. */
export const plainVerbs = setOf(`add as change clear create delete disable drop enable fetch find get handle has is
  list load make new on put remove set to toggle update use`);

/** Words that join others, or that could be said of any member. */
export const fillerWords = setOf(`a all an and any as async at be by current for from id if in into is its many of on
  one or sync the this to with`);
