import React from 'react';

// For each HTML tag, tsc looks for a name by which the file could reach React's types. Without this one it searches
// the thousands of exports of the icon package every time, which takes half of the type check.
declare global {
  export import ReactTypes = React;
}
