// Run it from the project's root: npm start -- --config examples/config/masterpage.config.js
import { HtmlControl, Page, UserControl } from 'masterpage-cms';

class Greeter {
  greet(name) {
    return `Ahoy, ${name}.`;
  }
}

/** Served at /hello?name=… Plain JavaScript has no decorators, so it lists what it needs. */
class HelloPage extends Page {
  static inject = [Greeter];

  constructor(greeter) {
    super();
    this.greeter = greeter;
  }

  frameworkInitialize() {
    this.add(new HtmlControl('h1').add(this.greeter.greet(this.request.query.get('name') ?? 'stranger')));
  }
}

/** Choose it as a component's code-behind in the admin, and write {{data.visits}} in the component. */
class VisitCounter extends UserControl {
  onLoad() {
    this.data.visits = 1 + (this.session.get('visits') ?? 0);
    this.session.set('visits', this.data.visits);
  }
}

export default {
  providers: [Greeter],
  codeBehind: { VisitCounter },
  pages: { '/hello': HelloPage },
};
